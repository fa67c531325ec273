"""The desktop: a system dialog, a measuring tool and a calculator. No formula lives here."""
