"""Small tools that know nothing of paint: packaged data, stored JSON, notebooks and threads."""
