"""An engine with a user's corrections laid over it. `wilddiacs adapt` makes its model file."""
