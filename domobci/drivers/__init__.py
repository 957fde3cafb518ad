"""One module for each way of reaching an appliance."""
