"""The parts of `boltcone sweep`: the joints that go in, the figures of each, and the table that comes out."""
