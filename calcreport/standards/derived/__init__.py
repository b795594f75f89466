"""Equations that no standard prints. A note marks each as derived here or as second-hand."""
