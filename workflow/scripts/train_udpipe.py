"""Train the peer on one language's simulated corrections."""

from xling.experiments.launch.warm_start import hand_over

hand_over()

from xling.experiments.builtin.udpipe import train_udpipe

wildcards = snakemake.wildcards
train_udpipe(snakemake.input.pool, int(wildcards.size), wildcards.component, snakemake.output[0])
