"""NAVTEX: messages, their positions, the rules of a receiver, and the NRX sentence."""
