"""A joint that is not round: layout → plan mesh → hexahedra → matrices."""
