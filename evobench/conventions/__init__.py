"""What the field has agreed on, as plain data that both wings use: protocols and metrics."""
