package io.vaultfs.system;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
@ParameterizedClass
@ValueSource(strings = "postgres")
class SharedStorageTest extends StorageContract {}
