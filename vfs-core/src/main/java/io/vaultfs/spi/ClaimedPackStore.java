package io.vaultfs.spi;

import java.util.Optional;

/**
 * A remote store that keeps the token of {@link PackStoreProvider#claim}, and lets it be changed.
 */
public interface ClaimedPackStore extends PackStore {
  /** Empty if the place is no vault's. */
  Optional<String> claim();

  /** Replaces the token, which is a UUID, whatever it was. */
  void setClaim(String token);
}
