package io.vaultfs.settings;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.text.Ages;
import io.vaultfs.text.NamePatterns;
import io.vaultfs.text.Sizes;
import io.vaultfs.text.Spelling;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** One thing that users can set. The parser refuses a bad value with the reason. */
public record Setting<T>(String key, String defaultText, Function<String, T> parser, String help) {
  public static final Setting<Duration> EVERY_COMMIT =
      age("history.every-commit", "1h", "how long every past state is kept");
  public static final Setting<Duration> HOURLY =
      age("history.hourly", "2d", "how long one state an hour is kept");
  public static final Setting<Duration> DAILY =
      age("history.daily", "30d", "how long one state a day is kept");
  public static final Setting<Duration> VERSIONS =
      age("history.versions", "30d", "how long versions are kept");
  public static final Setting<Duration> DELETED =
      age("history.deleted", "30d", "how long deleted files are kept");
  public static final Setting<Integer> KEEP_VERSIONS =
      number("history.keep-versions", "10", 1_000_000, "versions of a file kept at any age");
  private static final String CLUTTER =
      ".*.sw?, *.swp, *.swpx, *.kate-swp, 4913, *~, .#*, #*#, .~lock.*#, lu*.tmp, ~$*, *.lck, .git/";

  public static final Setting<NamePatterns> IGNORE =
      new Setting<>(
          "history.ignore",
          CLUTTER,
          NamePatterns::parse,
          "files, and folders with a slash, that get no versions");
  public static final Setting<Duration> MAINTENANCE_INTERVAL =
      age("maintenance.interval", "1h", "how often a mount prunes and collects; 0s is never");
  public static final Setting<Duration> GRACE =
      age("maintenance.grace", "3d", "how long packs that a mount has freed stay on the disk");
  public static final Setting<Integer> COMPRESSION =
      number("compression.level", "3", 19, "zstd level for new content; 0 is none");
  public static final Setting<Long> PACK_SIZE =
      new Setting<>("pack.size", "32MiB", Setting::parsePackSize, "size at which a pack is ended");
  public static final Setting<Boolean> LIST_VAULT_FOLDER =
      new Setting<>(
          "mount.list-vault-folder", "false", Setting::parseSwitch, "show .vault in listings");
  public static final Setting<String> LOG_LEVEL =
      new Setting<>("log.level", "info", Setting::parseLevel, "error, warn, info or debug");

  public static final Setting<Boolean> SEARCH_BACKGROUND =
      new Setting<>(
          "search.background",
          "true",
          Setting::parseSwitch,
          "index as files are saved, not only when searching");
  public static final Setting<String> SEARCH_ENGINE =
      choice("search.engine", List.of("auto", "fts5"), "auto is tantivy where it can load");
  public static final Setting<Integer> SEARCH_FOLDER_LIMIT =
      number("search.folder-limit", "1000", 100_000, "hits in a folder of .vault/search");
  public static final Setting<NamePatterns> SEARCH_IGNORE =
      new Setting<>(
          "search.ignore",
          CLUTTER,
          NamePatterns::parse,
          "files, and folders with a slash, that are not indexed");
  public static final Setting<Boolean> SEARCH_SEMANTIC =
      new Setting<>(
          "search.semantic",
          "false",
          Setting::parseSwitch,
          "embed passages, for search by meaning");
  public static final Setting<String> SEARCH_MODEL =
      new Setting<>(
          "search.model",
          "",
          Setting::parseFolder,
          "folder of an ONNX model; empty is all-MiniLM-L6-v2");
  public static final Setting<Long> SEARCH_CACHE_SIZE =
      new Setting<>("search.cache-size", "1GiB", Sizes::parse, "size of the cache of embeddings");
  public static final Setting<Duration> SEARCH_TIMEOUT =
      age("search.timeout", "30s", "how long reading one document may take");

  public static final Setting<Long> REMOTE_CACHE_SIZE =
      new Setting<>(
          "remote.cache-size", "2GiB", Sizes::parse, "size of the cache of a bucket's packs");
  public static final Setting<Duration> REMOTE_LEASE =
      new Setting<>(
          "remote.lease",
          "30s",
          Setting::parseWait,
          "how long this host may be silent before it loses its locks");
  public static final Setting<Duration> REMOTE_TIMEOUT =
      new Setting<>(
          "remote.timeout",
          "30s",
          Setting::parseWait,
          "how long operations wait for the database or the bucket");

  public static final List<Setting<?>> ALL =
      List.of(
          COMPRESSION,
          DAILY,
          DELETED,
          EVERY_COMMIT,
          HOURLY,
          IGNORE,
          KEEP_VERSIONS,
          VERSIONS,
          LOG_LEVEL,
          GRACE,
          MAINTENANCE_INTERVAL,
          LIST_VAULT_FOLDER,
          PACK_SIZE,
          REMOTE_CACHE_SIZE,
          REMOTE_LEASE,
          REMOTE_TIMEOUT,
          SEARCH_BACKGROUND,
          SEARCH_CACHE_SIZE,
          SEARCH_ENGINE,
          SEARCH_FOLDER_LIMIT,
          SEARCH_IGNORE,
          SEARCH_MODEL,
          SEARCH_SEMANTIC,
          SEARCH_TIMEOUT);

  public static Setting<?> named(String key) {
    String plain = key.toLowerCase(Locale.ROOT).replace('_', '-');
    for (Setting<?> setting : ALL) {
      if (setting.key.equals(plain)) {
        return setting;
      }
    }
    String hint =
        Spelling.closest(key, ALL.stream().map(Setting::key).toList())
            .map(meant -> "did you mean " + meant + "?")
            .orElse("'vaultfs config list' shows them all");
    throw new VfsException(Reason.INVALID, "there is no setting '" + key + "'; " + hint);
  }

  /** Whether all hosts of a shared vault have one value, since each prunes for all. */
  public boolean isShared() {
    return key.startsWith("history.");
  }

  private static Duration parseWait(String text) {
    Duration time = Ages.parse(text);
    if (time.toSeconds() < 2 || time.toDays() > 0) {
      throw refusal(text, "a time from 2s to under a day");
    }
    return time;
  }

  /** Throws if the text is no value for this setting, and returns it without space around it. */
  public String check(String text) {
    if (text.codePoints().anyMatch(ByteText::isRawByte)) {
      throw refusal(text, "UTF-8; write it in that encoding");
    }
    requireNonNull(parser.apply(text.strip()));
    return text.strip();
  }

  private static Setting<Duration> age(String key, String defaultText, String help) {
    return new Setting<>(key, defaultText, Ages::parse, help);
  }

  /** The first choice is the default. */
  private static Setting<String> choice(String key, List<String> choices, String help) {
    return new Setting<>(
        key,
        choices.get(0),
        text -> {
          String choice = text.toLowerCase(Locale.ROOT);
          if (!choices.contains(choice)) {
            throw refusal(text, "one of " + String.join(", ", choices));
          }
          return choice;
        },
        help);
  }

  private static Setting<Integer> number(String key, String defaultText, int max, String help) {
    return new Setting<>(
        key,
        defaultText,
        text -> {
          if (!text.matches("\\d{1,9}") || Integer.parseInt(text) > max) {
            throw refusal(text, "a whole number from 0 to " + max);
          }
          return Integer.parseInt(text);
        },
        help);
  }

  private static long parsePackSize(String text) {
    long bytes = Sizes.parse(text);
    if (bytes < 4096 || bytes > 4L << 30) {
      throw refusal(text, "a size from 4KiB to 4GiB");
    }
    return bytes;
  }

  private static String parseFolder(String text) {
    if (!text.isEmpty() && !text.startsWith("/")) {
      throw refusal(text, "a whole path, from /");
    }
    return text;
  }

  private static boolean parseSwitch(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on", "1" -> true;
      case "false", "no", "off", "0" -> false;
      default -> throw refusal(text, "true or false");
    };
  }

  private static String parseLevel(String text) {
    String level = text.toLowerCase(Locale.ROOT);
    if (!List.of("error", "warn", "info", "debug").contains(level)) {
      throw refusal(text, "error, warn, info or debug");
    }
    return level;
  }

  private static VfsException refusal(String text, String wanted) {
    return new VfsException(Reason.INVALID, "'" + text + "' is not " + wanted);
  }
}
