package io.vaultfs.tree;

import io.vaultfs.content.ContentStore;
import io.vaultfs.store.FreeSpace;
import io.vaultfs.store.Store;

/** What all branches of an open vault work with. */
public record CoreServices(
    Store store, ContentStore contents, FreeSpace space, Coordination coordination) {}
