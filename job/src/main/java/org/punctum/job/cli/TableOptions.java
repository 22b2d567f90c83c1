package org.punctum.job.cli;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.intensity.TableLayout;
import picocli.CommandLine.Option;

/** How an intensity table is laid out, for every command that reads one. */
final class TableOptions {
  @Option(
      names = "--columns",
      split = ",",
      hideParamSyntax = true,
      paramLabel = "COLUMN=NAME,...",
      description =
          "The table's own names, as in mask=mask_id,intensity=counts. signal_id=day+scan joins"
              + " columns into the id.")
  List<String> columns = List.of();

  @Option(
      names = "--shape",
      paramLabel = "HxW",
      converter = ShapeConverter.class,
      description = "The shape of the signals, where the table gives none. Default: one line.")
  @Nullable Shape shape;

  TableLayout layout() {
    return TableLayout.parse(columns.stream().filter(pair -> !pair.isBlank()).toList(), shape);
  }
}
