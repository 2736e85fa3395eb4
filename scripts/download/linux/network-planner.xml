<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-network-planner">
    <comment>Network Planner project</comment>
    <sub-class-of type="application/json"/>
    <icon name="network-planner"/>
    <glob pattern="*.netplan"/>
  </mime-type>
</mime-info>
