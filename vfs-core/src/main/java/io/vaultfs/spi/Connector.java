package io.vaultfs.spi;

import java.nio.file.Path;

/** Reaches one kind of outside source. Found with {@link java.util.ServiceLoader}. */
public interface Connector {
  /** What its addresses start with, before the {@code ://}. */
  String scheme();

  /** Fails if the source cannot be reached. It must never show the vault or that one's mounts. */
  SourceReader open(String address, Path vault);
}
