"""A radio at radio frequency, and the instruments around it. Its circuits share no signal code with `modem`.

Samples are complex, around the channel, and their squares are milliwatts at the radio's socket.
"""
