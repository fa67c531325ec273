"""The measuring tool and its dock."""
