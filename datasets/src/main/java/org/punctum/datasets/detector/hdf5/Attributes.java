package org.punctum.datasets.detector.hdf5;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads the attributes that conventions are made of: one string, or one small integer. */
final class Attributes {
  private static final int INTEGER = 0;
  private static final int STRING = 3;
  private static final int VARIABLE_LENGTH = 9;
  private static final int HEAP_ID_BYTES = 8;

  private Attributes() {}

  /** Returns an attribute's first element as text, or an empty string if there is none. */
  static String text(AddressSpace file, ObjectHeader header, String name) {
    for (Cursor message : messages(file, header)) {
      int version = message.u8();
      boolean sharesType = (message.u8() & 1) != 0 && version > 1;
      int[] sizes = {message.u16(), message.u16(), message.u16()};
      message.skip(version == 3 ? 1 : 0);
      Cursor[] parts = new Cursor[sizes.length];
      Arrays.setAll(parts, i -> message.take(version == 1 ? Cursor.padded(sizes[i]) : sizes[i]));
      if (parts[0].text().equals(name) && message.remaining() > 0) {
        Cursor type =
            sharesType ? SharedMessages.follow(file, ObjectHeader.DATATYPE, parts[1]) : parts[1];
        return value(file, type, message);
      }
    }
    return "";
  }

  private static String value(AddressSpace file, Cursor type, Cursor data) {
    int kind = type.u8() & 0xF;
    long size = Math.min(type.skip(3).u32(), data.remaining());
    if (kind == VARIABLE_LENGTH && size > Integer.BYTES) {
      return data.u32() == 0 ? "" : file.globalHeapObject(data).text();
    }
    if (kind == INTEGER && size <= Long.BYTES) {
      return Long.toString(data.unsigned((int) size));
    }
    return kind == STRING ? data.take(size).text().strip() : "";
  }

  private static List<Cursor> messages(AddressSpace file, ObjectHeader header) {
    List<Cursor> messages = new ArrayList<>(header.all(ObjectHeader.ATTRIBUTE));
    for (Cursor info : header.all(ObjectHeader.ATTRIBUTE_INFO)) {
      long heapAddress = info.skip((info.skip(1).u8() & 1) != 0 ? 2 : 0).address();
      if (heapAddress != Cursor.UNDEFINED) {
        FractalHeap heap = new FractalHeap(file, heapAddress);
        for (Cursor record : new BTree2(file, info.address()).records()) {
          Cursor id = record.take(HEAP_ID_BYTES);
          boolean shared = (record.u8() & ObjectHeader.SHARED) != 0;
          (shared ? SharedMessages.heap(file, ObjectHeader.ATTRIBUTE) : heap)
              .find(id)
              .ifPresent(messages::add);
        }
      }
    }
    return messages;
  }
}
