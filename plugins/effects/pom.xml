<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.polyband</groupId>
    <artifactId>polyband-parent</artifactId>
    <version>0.3.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>polyband-effects</artifactId>
  <name>Polyband effects</name>

  <properties>
    <module.name>dev.polyband.effects</module.name>
    <!-- It has no API. -->
    <maven.javadoc.skip>true</maven.javadoc.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.polyband</groupId>
      <artifactId>polyband-engine</artifactId>
    </dependency>
  </dependencies>
</project>
