"""The launcher, the installers, and the tool that keeps the French catalogue current."""
