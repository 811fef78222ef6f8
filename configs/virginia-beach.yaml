# Most of the methods, on NOAA NDBC buoy 44014, 1990 to 2018. The data are not in this repository:
#
#   wavereport fetch ndbc 44014 --years 1990-2018 -o data/ndbc-44014
#   wavereport build configs/virginia-beach.yaml --data-dir data/ndbc-44014
version: 1
site:
  name: Virginia Beach
  latitude: 36.6
  longitude: -74.8
  depth: 47
  hub_height: 140  # of an imagined turbine
sources:
  buoy:
    path: "**/44014h*.txt.gz"
    description: NOAA National Data Buoy Center, station 44014
    # NDBC gives each station's anemometer height; set `wind_height` from it before using the winds.
return_periods: [1, 10, 50, 100]
confidence_levels: [0.90]
analyses:
  gumbel: {method: annual_maxima, distribution: gumbel, year_start: 1}
  gev: {method: annual_maxima, distribution: gev, year_start: 1}
  storms: {method: pot, threshold: 4.5, separation: 48h, distribution: gpd}
  goda: {method: goda}
  initial: {method: initial_distribution}
  monthly: {method: monthly_maxima}
  seasons: {method: populations}
  tail: {method: tail}
  menu: {method: menu}
  bolivar: {method: bolivar, year_start: 1}
  sectors: {method: directional, threshold: 4.5, meet_target: true}
  months: {method: seasonal, threshold: 4.5}
  climate: {method: climate}
  windows: {method: persistence}
  trend: {method: trend}
  waves: {method: individual_waves, threshold: 4.5}
  contours: {method: contour}
  spectrum: {method: spectra}
  growth: {method: wind_growth}
  hogben: {method: hogben}
  together: {method: joint}
  gusts: {method: wind_profile, variable: wind_speed}
  turbine: {method: wind_sea_states}
  toe: {method: nearshore, depth: 25, slope: 1:100}  # an imagined point
design:
  adopt: storms
  life: 50
