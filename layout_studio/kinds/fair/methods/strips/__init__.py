"""From a site to stands: the `angles` of the strips, then `choosing`, `spreading`, `placing`."""
