package io.vaultfs.source;

import io.vaultfs.fs.VfsException;
import io.vaultfs.support.HostFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Tells which folders that are sources are on this host. On another, the same path may hold other
 * files, and a sync would take the rest for deleted.
 */
public interface OwnFolders {
  /** For a vault that has one host. */
  OwnFolders ALL = source -> true;

  boolean has(Source source);

  /** A source has been added on this host. */
  default void add(Source source) {}

  /** For a host of a shared vault, which keeps a note for each of its sources in a folder. */
  record Noted(Path notes) implements OwnFolders {
    @Override
    public boolean has(Source source) {
      return Files.exists(notes.resolve(Long.toString(source.id())));
    }

    @Override
    public void add(Source source) {
      try {
        HostFiles.replace(
            HostFiles.createFolder(notes).resolve(Long.toString(source.id())), new byte[0]);
      } catch (IOException e) {
        throw VfsException.io("cannot write to " + notes, e);
      }
    }
  }
}
