package io.vaultfs.daemon;

import io.vaultfs.fuse.Mount;

/** A mount that the daemon serves. */
public record ServedMount(MountRequest request, String adapter, Mount mount) {}
