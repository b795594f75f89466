"""The parts of IEC 60287, and their arrangement here for ducts and for many circuits."""
