package org.punctum.testkit;

import java.nio.file.Path;
import java.sql.Array;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;

/** A second reader and writer of Parquet, which shares no code with ours. */
public final class DuckDb {
  private DuckDb() {}

  /** Returns the rows of a query by column name. SQL lists become Java lists. */
  public static List<Map<String, Object>> query(String sql) {
    try (Connection connection = connect();
        Statement statement = connection.createStatement()) {
      List<Map<String, Object>> rows = new ArrayList<>();
      if (statement.execute(sql)) {
        ResultSet result = statement.getResultSet();
        while (result.next()) {
          rows.add(row(result));
        }
      }
      return rows;
    } catch (SQLException e) {
      throw new IllegalStateException(sql, e);
    }
  }

  /** Returns the first value of a query's first row. */
  public static double number(String sql) {
    return ((Number) query(sql).get(0).values().iterator().next()).doubleValue();
  }

  /** Writes the rows of a query to one Parquet file. */
  public static Path write(String select, Path file) {
    query("copy (" + select + ") to " + quote(file) + " (format parquet)");
    return file;
  }

  /** Returns the SQL that reads a Parquet file, or all those under a folder. */
  public static String table(Path path) {
    boolean file = path.toFile().isFile();
    return "read_parquet(" + quote(file ? path : path.resolve("**/*.parquet")) + ")";
  }

  public static String quote(Path path) {
    return "'" + path.toString().replace("'", "''") + "'";
  }

  private static Connection connect() throws SQLException {
    Properties offline = new Properties();
    offline.setProperty("autoinstall_known_extensions", "false");
    return DriverManager.getConnection("jdbc:duckdb:", offline);
  }

  private static Map<String, Object> row(ResultSet result) throws SQLException {
    Map<String, Object> row = new LinkedHashMap<>();
    for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
      Object value = result.getObject(column);
      row.put(
          result.getMetaData().getColumnLabel(column),
          value instanceof Array list ? Arrays.asList((Object[]) list.getArray()) : value);
    }
    return row;
  }
}
