<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-ringdown">
    <comment>Ringdown bank</comment>
    <sub-class-of type="application/json"/>
    <icon name="ringdown"/>
    <glob pattern="*.ringdown"/>
  </mime-type>
</mime-info>
