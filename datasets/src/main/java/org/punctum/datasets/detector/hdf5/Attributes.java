package org.punctum.datasets.detector.hdf5;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads what conventions are made of: strings and small integers, alone or in short lists. */
final class Attributes {
  private static final int INTEGER = 0;
  private static final int STRING = 3;
  private static final int VARIABLE_LENGTH = 9;
  private static final int HEAP_ID_BYTES = 8;

  private static final int COMPACT = 0;
  private static final int CONTIGUOUS = 1;
  private static final int LONGEST_LIST = 64;

  private Attributes() {}

  /** Returns an attribute's first element as text, or an empty string if there is none. */
  static String text(AddressSpace file, ObjectHeader header, String name) {
    return texts(file, header, name).stream().findFirst().orElse("");
  }

  /** Returns an attribute's elements as text, or none if it is absent. */
  static List<String> texts(Node node, String name) {
    return node.file.source.guard(() -> texts(node.file, node.header, name));
  }

  /** Returns a short dataset's elements as text, or none if it is chunked or was never written. */
  static List<String> stored(Node dataset) {
    return dataset.isDataset() ? dataset.file.source.guard(() -> read(dataset)) : List.of();
  }

  private static List<String> read(Node dataset) {
    Cursor layout = dataset.header.require(ObjectHeader.LAYOUT);
    int kind = layout.u8() < 3 ? -1 : layout.u8();
    long address = kind == CONTIGUOUS ? layout.address() : Cursor.UNDEFINED;
    if (kind != COMPACT && address == Cursor.UNDEFINED) {
      return List.of();
    }
    return values(
        dataset.file,
        dataset.header.require(ObjectHeader.DATATYPE),
        dataset.header.require(ObjectHeader.DATASPACE),
        kind == COMPACT ? layout.take(layout.u16()) : dataset.file.at(address, layout.length()));
  }

  private static List<String> texts(AddressSpace file, ObjectHeader header, String name) {
    for (Cursor message : messages(file, header)) {
      int version = message.u8();
      int flags = message.u8();
      boolean sharesType = (flags & 1) != 0 && version > 1;
      boolean sharesSpace = (flags & 2) != 0 && version > 1;
      int[] sizes = {message.u16(), message.u16(), message.u16()};
      message.skip(version == 3 ? 1 : 0);
      Cursor[] parts = new Cursor[sizes.length];
      Arrays.setAll(parts, i -> message.take(version == 1 ? Cursor.padded(sizes[i]) : sizes[i]));
      if (parts[0].text().equals(name) && message.remaining() > 0) {
        Cursor type =
            sharesType ? SharedMessages.follow(file, ObjectHeader.DATATYPE, parts[1]) : parts[1];
        Cursor space =
            sharesSpace ? SharedMessages.follow(file, ObjectHeader.DATASPACE, parts[2]) : parts[2];
        return values(file, type, space, message);
      }
    }
    return List.of();
  }

  private static List<String> values(AddressSpace file, Cursor type, Cursor space, Cursor data) {
    int version = space.u8();
    int rank = space.u8();
    long count = rank == 0 ? 1 : space.skip(version == 1 ? 6 : 2).length();
    int kind = type.u8() & 0xF;
    long size = type.skip(3).u32();
    List<String> values = new ArrayList<>();
    while (values.size() < Math.min(count, LONGEST_LIST) && data.remaining() > 0) {
      values.add(value(file, kind, data.take(Math.min(size, data.remaining()))));
    }
    return values;
  }

  private static String value(AddressSpace file, int kind, Cursor data) {
    int size = data.remaining();
    if (kind == VARIABLE_LENGTH && size > Integer.BYTES) {
      return data.u32() == 0 ? "" : file.globalHeapObject(data).text();
    }
    if (kind == INTEGER && size <= Long.BYTES) {
      return Long.toString(data.unsigned(size));
    }
    return kind == STRING ? data.text().strip() : "";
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
