package io.vaultfs.daemon;

import io.vaultfs.fuse.Mount;

/** A mount that the daemon serves. */
public record Served(MountRequest request, String adapter, Mount mount) {}
