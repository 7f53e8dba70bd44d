"""The parts of a time history, which `clt_xl.engine.time_history` runs.

`options`, `materials` and `results` load no compiler. The rest is compiled into `entry`, on the structure of
`kernel`.
"""
