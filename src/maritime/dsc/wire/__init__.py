"""Calls <-> symbols <-> bits, as M.493-16 Annex 1 lays them out."""
