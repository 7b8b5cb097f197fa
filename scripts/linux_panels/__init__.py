"""The parts of scripts/linux-panels."""
