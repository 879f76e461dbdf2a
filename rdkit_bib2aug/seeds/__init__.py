"""Seeds in: from a Mol, a SMILES, an InChI or a CID to chemical graphs."""
