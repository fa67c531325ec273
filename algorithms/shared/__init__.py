"""What the algorithms share: their base class, parameters, inputs and outputs."""
