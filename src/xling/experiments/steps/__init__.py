"""One module for each kind of workflow job."""
