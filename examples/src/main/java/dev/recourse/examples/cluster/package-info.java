/**
 * An analysis on other machines, through Hazelcast's executor service. The machines here are two
 * JVMs on loopback.
 */
@NullMarked
package dev.recourse.examples.cluster;

import org.jspecify.annotations.NullMarked;
