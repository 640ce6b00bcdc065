package io.vaultfs.settings;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The settings of one vault. A change takes effect at once. */
public final class Settings {
  private final Path path;
  private final List<Runnable> listeners = new CopyOnWriteArrayList<>();
  private volatile Map<String, Value> values;
  private @Nullable SharedValues shared;

  /** Reads the file. One that is missing sets nothing. */
  public Settings(Path path) {
    this.path = path;
    this.values = load();
  }

  /**
   * From now on, the settings that {@link Setting#isShared} are taken from there and not from the
   * file.
   */
  public synchronized void share(SharedValues place) {
    shared = place;
    reload();
  }

  /** Those of them that are not the default. */
  public Map<String, String> sharedTexts() {
    return Setting.ALL.stream()
        .filter(each -> each.isShared() && !text(each).equals(each.defaultText()))
        .collect(Collectors.toMap(Setting::key, this::text));
  }

  private Map<String, Value> load() {
    Map<String, String> written = new SettingsFile(path).values();
    Map<String, String> common = shared == null ? written : shared.load();
    Map<String, Value> loaded = new HashMap<>();
    for (Setting<?> setting : Setting.ALL) {
      String text =
          (setting.isShared() ? common : written)
              .getOrDefault(setting.key(), setting.defaultText());
      loaded.put(setting.key(), new Value(text, AgeValues.readStored(setting, text)));
    }
    return loaded;
  }

  @SuppressWarnings("unchecked") // Each value came from its own setting's parser.
  public <T> T get(Setting<T> setting) {
    return (T) requireNonNull(values.get(setting.key())).parsed();
  }

  /** The value as it was written. */
  public String text(Setting<?> setting) {
    return requireNonNull(values.get(setting.key())).text();
  }

  /** A sentence for each stored age that could be minutes, and is read as months. */
  public List<String> warnings() {
    return Setting.ALL.stream()
        .filter(each -> AgeValues.isReadAsMonths(each, text(each)))
        .map(
            each ->
                "%s = %s could mean minutes or months, and is read as months; write the unit out."
                    .formatted(each.key(), text(each)))
        .toList();
  }

  /** Throws if {@link #set} would refuse the text, and returns it without space around it. */
  public static String check(Setting<?> setting, String text) {
    AgeValues.checkNew(setting, text);
    return setting.check(text);
  }

  public synchronized void set(Setting<?> setting, String text) {
    new SettingsFile(path).saveWith(setting, check(setting, text));
    if (shared != null && setting.isShared()) {
      shared.save(setting.key(), setting.check(text));
    }
    reload();
  }

  /** Takes in changes that were made to the file by hand. */
  public synchronized void reload() {
    values = load();
    listeners.forEach(Runnable::run);
  }

  public void onChange(Runnable listener) {
    listeners.add(listener);
  }

  private record Value(String text, Object parsed) {}
}
