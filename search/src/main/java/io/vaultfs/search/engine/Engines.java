package io.vaultfs.search.engine;

import java.nio.file.Files;
import java.nio.file.Path;

/** Chooses the engine for a folder. */
public final class Engines {
  private Engines() {}

  /** Keeps to the engine whose files are there, as long as it can load. */
  public static SearchIndex open(Path folder, boolean mayUseTantivy) {
    Path fts5 = folder.resolve("fts5.sqlite");
    if (mayUseTantivy && !Files.exists(fts5) && TantivyIndex.canLoad()) {
      return new TantivyIndex(folder.resolve("tantivy"));
    }
    return new Fts5Index(fts5);
  }
}
