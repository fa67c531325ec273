"""What a fit's models and points are called on screen. It imports no NumPy."""

from __future__ import annotations

from ..i18n import tr


def model_labels() -> dict[str, str]:
    """The models' names by their keys, in the order of the parameter MODEL."""
    return {
        "similarity": tr("Similarity (Helmert)"),
        "affine": tr("Affine"),
        "hausbrandt": tr("Similarity with interpolated residuals (Hausbrandt)"),
    }


def status_labels() -> dict[str, str]:
    return {
        "used": tr("used"),
        "kept": tr("kept by the user"),
        "blunder": tr("dropped as a blunder"),
        "excluded": tr("excluded by the user"),
    }


def fit_advice() -> str:
    """What follows any mention of a datum shift that is good to metres."""
    return tr(
        "For centimetre accuracy, run “Fit a datum on common points”, and make it the project's "
        "fit."
    )


def fit_file_filter() -> str:
    return tr("Datum fits") + " (*.json)"
