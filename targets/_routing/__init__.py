"""Placement and routing on a sparse chip.

`route` picks among the routers: `search` (our beam), `sabre` and `tket`. Their common words:

site      A working physical qubit. Sites are numbered from 0.
layout    The site of each data qubit between blocks.
clean     In the state 0, so that a swap with it takes two gates and a copy onto it one.
garbage   What a qubit leaves on a site that it no longer needs. The block's mirror erases it.
cost      An integer that grows with the expected error. See `chip`.
"""
