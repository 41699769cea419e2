"""Certificates as typed Python objects and as files, and the gate through which each is made."""
