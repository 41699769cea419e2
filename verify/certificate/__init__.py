"""Certificates as Python objects and as files."""

from verify.certificate.document import Certificate
from verify.certificate.files import write_atomically
from verify.certificate.interval import Interval

__all__ = ["Certificate", "Interval", "write_atomically"]
