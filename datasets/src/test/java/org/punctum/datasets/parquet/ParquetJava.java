package org.punctum.datasets.parquet;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;

/** Writes a seeded table with parquet-java, with lists in each of the forms that the format has. */
final class ParquetJava {
  private static final MessageType SCHEMA =
      MessageTypeParser.parseMessageType(
          """
          message table {
            optional binary id (STRING);
            required boolean flag;
            optional int64 number;
            optional group three_levels (LIST) { repeated group list { optional float element; } }
            required group no_nulls (LIST) { repeated group list { required double element; } }
            optional group two_levels (LIST) { repeated int32 array; }
            repeated int64 bare;
          }
          """);

  private ParquetJava() {}

  static Path write(
      Path file, int rows, int longestList, UnaryOperator<ExampleParquetWriter.Builder> options) {
    ExampleParquetWriter.Builder builder =
        ExampleParquetWriter.builder(new LocalOutputFile(file))
            .withConf(Rows.HADOOP)
            .withType(SCHEMA)
            .withPageRowCountLimit(rows / 7)
            .withMinRowCountForPageSizeCheck(1)
            .withRowGroupRowCountLimit(rows * 2 / 3);
    Random random = new Random(5);
    try (ParquetWriter<Group> writer = options.apply(builder).build()) {
      for (int row = 0; row < rows; row++) {
        writer.write(row(row, longestList, random));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return file;
  }

  private static Group row(int row, int longestList, Random random) {
    Group group = new SimpleGroup(SCHEMA).append("flag", random.nextBoolean());
    if (row % 9 != 4) {
      group.append("id", "signal " + row / 4).append("number", random.nextLong() >> (row % 64));
    }
    int length = row % 5 < 2 ? row % 5 : random.nextInt(longestList);
    Group required = group.addGroup("no_nulls");
    for (int i = 0; i < length; i++) {
      required.addGroup("list").append("element", random.nextGaussian());
      group.append("bare", 1000L * i + random.nextInt(3));
    }
    if (row % 7 != 3) {
      Group floats = group.addGroup("three_levels");
      Group integers = group.addGroup("two_levels");
      for (int i = 0; i < length; i++) {
        Group slot = floats.addGroup("list");
        if (row % 2 == 0 || random.nextInt(10) > 0) {
          slot.append("element", random.nextInt(200) / 8f);
        }
        integers.append("array", row % 3 == 0 ? random.nextInt() : random.nextInt(50) - 9);
      }
    }
    return group;
  }
}
