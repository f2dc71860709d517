"""One package for each thing that a user does. Each has one `install(host)`."""
