"""For the trainer: bundles of exercises, exams, the marking of result files, and a group's grid."""
