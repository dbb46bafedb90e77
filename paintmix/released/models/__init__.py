from paintmix.core.models import DEFAULT, MODELS, get_model

__all__ = ["DEFAULT", "MODELS", "get_model"]
