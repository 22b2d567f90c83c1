<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.punctum</groupId>
    <artifactId>punctum-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>punctum-benchmarks</artifactId>
  <description>Speed and memory, measured beside peers. Not shipped.</description>

  <properties>
    <skipLibraryDocs>true</skipLibraryDocs>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.punctum</groupId>
      <artifactId>punctum-testkit</artifactId>
    </dependency>
    <dependency>
      <groupId>org.punctum</groupId>
      <artifactId>punctum-job</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_2.13</artifactId>
    </dependency>
  </dependencies>
</project>
