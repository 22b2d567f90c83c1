package org.punctum.datasets.detector.hdf5;

import java.util.Optional;
import org.punctum.datasets.detector.array.FileFault;

/** Finds messages that several objects share: in a committed datatype, or in the file's table. */
final class SharedMessages {
  private static final int IN_TABLE = 1;
  private static final int INDEX_FIELD_BYTES = 14;

  private SharedMessages() {}

  /** Returns the message of a type that a reference stands for. */
  static Cursor follow(AddressSpace file, int type, Cursor reference) {
    int version = reference.u8();
    Optional<Cursor> message;
    if (reference.u8() == IN_TABLE && version == 3) {
      message = heap(file, type).find(reference);
    } else {
      long address = reference.skip(version == 1 ? 6L + file.lengthSize : 0).address();
      message = new ObjectHeader(file, address).findUnshared(type);
    }
    return message.orElseThrow(SharedMessages::missing);
  }

  /** Returns the heap in which the table keeps messages of a type. */
  static FractalHeap heap(AddressSpace file, int type) {
    Cursor pointer =
        new ObjectHeader(file, file.extensionAddress)
            .findUnshared(ObjectHeader.SHARED_TABLE)
            .orElseThrow(SharedMessages::missing);
    long address = pointer.skip(1).address();
    long indexBytes = INDEX_FIELD_BYTES + 2L * file.addressSize;
    Cursor table = file.checked(address, 4 + pointer.u8() * indexBytes).expect("SMTB");
    int bit = type == ObjectHeader.OLD_FILL_VALUE ? ObjectHeader.FILL_VALUE : type;
    while (table.remaining() > 0) {
      Cursor index = table.take(indexBytes);
      if ((index.copy().skip(2).u16() >> bit & 1) != 0) {
        return new FractalHeap(file, index.skip(indexBytes - file.addressSize).address());
      }
    }
    throw missing();
  }

  private static FileFault missing() {
    return FileFault.damaged("a shared message is missing");
  }
}
