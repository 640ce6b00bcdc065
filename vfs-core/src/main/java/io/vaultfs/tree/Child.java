package io.vaultfs.tree;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Name;

/** A name in a directory and the inode it leads to. */
public record Child(Name name, Ino ino) {}
