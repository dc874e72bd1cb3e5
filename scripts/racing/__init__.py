"""The race against the peers; scripts/race starts it.

A subject's folder holds race.py (its cases, targets, and what each side's time includes), check.py
(which judges every side's answer from the input) and a peer_*.py for each peer.
"""
