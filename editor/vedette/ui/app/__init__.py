"""The top floor: starts the program, and builds each window from its list of features."""
