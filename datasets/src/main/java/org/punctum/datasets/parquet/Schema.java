package org.punctum.datasets.parquet;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.SchemaElement;
import org.jspecify.annotations.Nullable;

/** Finds scalars and lists in a footer's schema, by the compatibility rules of LogicalTypes.md. */
final class Schema {
  private static final int DEEPEST = 200;

  private Schema() {}

  static List<StoredColumn> columns(List<SchemaElement> flattened) {
    Iterator<SchemaElement> fields = flattened.iterator();
    Node root = Node.read(fields, 0);
    FormatFault.check(!fields.hasNext(), "the schema has stray fields");
    List<StoredColumn> columns = new ArrayList<>();
    int chunk = 0;
    for (Node node : root.children()) {
      columns.add(column(node, columns.size(), chunk));
      chunk += node.leaves();
    }
    return columns;
  }

  private static StoredColumn column(Node node, int index, int chunk) {
    String name = node.field().getName();
    Node element = node.isList() ? node.element() : node;
    boolean twoLevels = node.isList() && element.equals(node.children().get(0));
    boolean nested =
        !element.isPrimitive()
            || (node.isList() && (node.isRepeated() || (!twoLevels && element.isRepeated())));
    if (nested) {
      ColumnType type = ColumnType.of(ColumnType.Kind.NESTED);
      return new StoredColumn(new Column(index, name, type, false, node.name()), chunk, null, 0, 0);
    }
    PrimitiveField leaf = PrimitiveField.of(element.field());
    boolean isList = node.isList() || node.isRepeated();
    Column column = new Column(index, name, leaf.type(), isList, node.name());
    int slotLevel = isList ? node.optionalLevel() + 1 : 0;
    return new StoredColumn(column, chunk, leaf, slotLevel, slotLevel + element.optionalLevel());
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
   * Where a top-level column's values lie, and what its definition levels mean: {@code valueLevel}
   * is a value, a level from {@code slotLevel} up to it is a null in a value's place, the level
   * just below {@code slotLevel} is an empty list, and any lower one is a null list.
   *
   * @param chunk the place of its first column chunk in each row group
   * @param leaf null for a nested column
   */
  record StoredColumn(
      Column column, int chunk, @Nullable PrimitiveField leaf, int slotLevel, int valueLevel) {}
}
