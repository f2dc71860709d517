"""What a feature may touch: the session, the actions, the Host interface and the review dialog."""
