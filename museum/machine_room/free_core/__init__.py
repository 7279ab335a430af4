"""The free-core manager at work (TR-14 Appendix A)."""
