"""Landscapes from CSV, TSV and xlsx files (docs/tables.md)."""
