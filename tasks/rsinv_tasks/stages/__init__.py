"""The stages between source and warehouse. Each gives the core its arrays, and makes tables of the answers."""
