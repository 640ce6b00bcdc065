package io.vaultfs.command;

import io.vaultfs.vault.Backends;
import io.vaultfs.vault.Layout;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where a new vault keeps its data. */
public final class LayoutOptions {
  @Option(
      names = "--backend",
      paramLabel = "NAME",
      description = "lmdb (the default), sqlite, or postgres for several hosts.")
  private @Nullable String backend;

  @Option(
      names = "--database",
      paramLabel = "URL",
      description = "For postgres: postgres://USER@HOST/NAME[?schema=NAME].")
  private String database = "";

  @Option(
      names = "--store",
      paramLabel = "URL",
      description = "Keep content in a bucket: s3://BUCKET/PREFIX[?endpoint=URL].")
  private String store = "";

  public boolean namesBackend() {
    return backend != null;
  }

  public Layout layout() {
    return UsageException.check(
        () ->
            new Layout(Objects.requireNonNullElse(backend, Backends.DEFAULT), database, store)
                .checked());
  }
}
