import { sqliteStore } from 'turnwire/sqlite'
import { testFeaturesTogether } from './features-meet.js'

testFeaturesTogether(() => sqliteStore(':memory:'))
