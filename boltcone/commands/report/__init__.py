"""`boltcone report`: the command, and what goes on a joint's page and on a ball screw's."""
