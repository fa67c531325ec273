"""The main window: a whole project into one system."""
