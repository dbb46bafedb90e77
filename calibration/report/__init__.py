"""What a calibration found, as tables and as one HTML page."""
