package io.vaultfs.system;

import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@ValueSource(strings = {"lmdb", "sqlite"})
class LocalStorageTest extends StorageContract {}
