package org.punctum.datasets.parquet;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.SchemaElement;
import org.jspecify.annotations.Nullable;

/** Finds scalars and lists in a footer's schema, by the compatibility rules of LogicalTypes.md. */
final class Schema {
  private static final int DEEPEST = 200;

  private Schema() {}

  static List<StoredColumn> columns(List<SchemaElement> flattened) {
    List<StoredColumn> columns = new ArrayList<>();
    int chunk = 0;
    for (Node node : root(flattened).children()) {
      columns.add(column(node, columns.size(), chunk));
      chunk += node.leaves();
    }
    return columns;
  }

  /** Returns the primitive fields at or below a path through structs, in the schema's order. */
  static List<StoredColumn> leaves(List<SchemaElement> flattened, List<String> names) {
    List<StoredColumn> leaves = new ArrayList<>();
    List<Node> columns = root(flattened).children();
    int chunk = 0;
    for (int index = 0; index < columns.size(); index++) {
      for (List<Node> path : columns.get(index).paths()) {
        if (path.stream()
            .limit(names.size())
            .map(n -> n.field().getName())
            .toList()
            .equals(names)) {
          leaves.add(leaf(path, index, chunk));
        }
        chunk++;
      }
    }
    return leaves;
  }

  private static Node root(List<SchemaElement> flattened) {
    Iterator<SchemaElement> fields = flattened.iterator();
    Node root = Node.read(fields, 0);
    FormatFault.check(!fields.hasNext(), "the schema has stray fields");
    return root;
  }

  private static StoredColumn column(Node node, int index, int chunk) {
    Node element = node;
    while (element.isList()) {
      element = element.element();
    }
    if (element.isPrimitive()) {
      StoredColumn stored = leaf(node.paths().get(0), index, chunk);
      if (stored.column().depth() <= 2) {
        return stored;
      }
    }
    ColumnType type = ColumnType.of(ColumnType.Kind.NESTED);
    Column column = new Column(index, node.field().getName(), type, 0, node.name());
    return new StoredColumn(column, chunk, null, 0, 0, 0);
  }

  /** Each field on the path that is optional or repeated adds one definition level. */
  private static StoredColumn leaf(List<Node> path, int index, int chunk) {
    int depth = 0;
    int level = 0;
    int listLevel = 0;
    int slotLevel = 0;
    for (Node node : path) {
      level += node.isRepeated() ? 1 : node.optionalLevel();
      if (node.isRepeated()) {
        listLevel = depth == 0 ? level : listLevel;
        slotLevel = level;
        depth++;
      }
    }
    Node top = path.get(0);
    PrimitiveField leaf = PrimitiveField.of(path.get(path.size() - 1).field());
    Column column = new Column(index, top.field().getName(), leaf.type(), depth, top.name());
    return new StoredColumn(column, chunk, leaf, listLevel, slotLevel, level);
  }

  private record Node(SchemaElement field, List<Node> children) {
    static Node read(Iterator<SchemaElement> fields, int depth) {
      FormatFault.check(fields.hasNext() && depth < DEEPEST, "the schema is incomplete");
      SchemaElement field = fields.next();
      List<Node> children = new ArrayList<>();
      for (int i = 0; i < field.getNum_children(); i++) {
        children.add(read(fields, depth + 1));
      }
      return new Node(field, children);
    }

    boolean isPrimitive() {
      return children.isEmpty() && field.isSetType();
    }

    boolean isRepeated() {
      return field.getRepetition_type() == FieldRepetitionType.REPEATED;
    }

    int optionalLevel() {
      return field.getRepetition_type() == FieldRepetitionType.OPTIONAL ? 1 : 0;
    }

    boolean isList() {
      boolean annotated =
          field.getConverted_type() == ConvertedType.LIST
              || (field.isSetLogicalType() && field.getLogicalType().isSetLIST());
      return annotated && children.size() == 1 && children.get(0).isRepeated();
    }

    Node element() {
      Node repeated = children.get(0);
      String name = repeated.field.getName();
      boolean isElement =
          repeated.children.size() != 1
              || name.equals("array")
              || name.equals(field.getName() + "_tuple");
      return isElement ? repeated : repeated.children.get(0);
    }

    int leaves() {
      return isPrimitive() ? 1 : children.stream().mapToInt(Node::leaves).sum();
    }

    /** Returns the path from here to each primitive field. */
    List<List<Node>> paths() {
      return isPrimitive()
          ? List.of(List.of(this))
          : children.stream()
              .flatMap(child -> child.paths().stream())
              .map(below -> Stream.concat(Stream.of(this), below.stream()).toList())
              .toList();
    }

    String name() {
      return isRepeated() ? "list<" + elementName() + ">" : elementName();
    }

    private String elementName() {
      if (isPrimitive()) {
        return PrimitiveField.of(field).typeName();
      } else if (isList()) {
        return element().isRepeated() ? element().name() : "list<" + element().name() + ">";
      }
      return field.getConverted_type() == ConvertedType.MAP ? "map" : "struct";
    }
  }

  /**
   * Where a column's values lie, and what its definition levels mean: {@code valueLevel} is a
   * value, and a level from {@code slotLevel} up to it is a null in a value's place. The level just
   * below {@code listLevel} is an empty list, and any lower one is a null list. Those two levels
   * differ only in a list of lists, where the levels between them are inner lists without values.
   *
   * @param chunk the place of its first column chunk in each row group
   * @param leaf null for a nested column
   */
  record StoredColumn(
      Column column,
      int chunk,
      @Nullable PrimitiveField leaf,
      int listLevel,
      int slotLevel,
      int valueLevel) {}
}
