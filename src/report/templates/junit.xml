<?xml version="1.0" encoding="UTF-8"?>
<testsuites tests="{{ cases|length }}" failures="{{ failures }}">
  <testsuite name="curvebench" tests="{{ cases|length }}" failures="{{ failures }}" errors="0">
{%- for case in cases %}
    <testcase name="{{ case.name }}" classname="{{ case.method }}">
      {%- if case.failure %}<failure message="{{ case.failure }}">{{ case.failure }}</failure>{% endif %}
      {%- if case.remarks %}<system-out>{{ case.remarks }}</system-out>{% endif -%}
    </testcase>
{%- endfor %}
  </testsuite>
</testsuites>
