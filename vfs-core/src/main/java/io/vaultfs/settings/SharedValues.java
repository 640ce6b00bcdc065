package io.vaultfs.settings;

import java.util.Map;

/** Where the settings are kept that must be the same on all hosts of a shared vault. */
public interface SharedValues {
  Map<String, String> load();

  void save(String key, String text);
}
