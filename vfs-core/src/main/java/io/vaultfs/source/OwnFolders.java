package io.vaultfs.source;

import io.vaultfs.fs.VfsException;
import io.vaultfs.support.HostFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The sources of a shared vault that were added on this host. On another, the same path may hold
 * other files, and a sync would take the rest for deleted.
 */
record OwnFolders(Path notes) {
  boolean has(Source source) {
    return Files.exists(notes.resolve(Long.toString(source.id())));
  }

  void add(Source source) {
    try {
      HostFiles.replace(
          HostFiles.createFolder(notes).resolve(Long.toString(source.id())), new byte[0]);
    } catch (IOException e) {
      throw VfsException.io("cannot write to " + notes, e);
    }
  }
}
