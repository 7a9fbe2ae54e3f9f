<?xml version="1.0" encoding="UTF-8"?>
<testsuites tests="{{ cases|length }}" failures="{{ failures }}" time="{{ time }}">
  <testsuite name="curvebench" tests="{{ cases|length }}" failures="{{ failures }}" errors="0" time="{{ time }}">
{%- for case in cases %}
    <testcase name="{{ case.name }}" classname="{{ case.method }}" time="{{ case.time }}">
      {%- if case.failure %}<failure message="{{ case.failure }}" type="{{ case.type }}">{{ case.failure }}</failure>{% endif %}
      {%- if case.remarks %}<system-out>{{ case.remarks }}</system-out>{% endif -%}
    </testcase>
{%- endfor %}
  </testsuite>
</testsuites>
