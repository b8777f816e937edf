"""Channel 70 at radio frequency, where the noise comes before any discriminator."""
